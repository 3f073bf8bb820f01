<script>
  export let q = "";
  export let heading;
</script>
{@html heading}
{@html q} <!-- want xss -->

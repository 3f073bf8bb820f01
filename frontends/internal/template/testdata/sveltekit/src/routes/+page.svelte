<script>
  export let data;
</script>
{@html data.q}

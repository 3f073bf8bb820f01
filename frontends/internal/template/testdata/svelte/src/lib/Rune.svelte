<script>
  let { text, hint } = $props();
  let loud = $derived(text + "!");
</script>
{@html hint}
{@html loud} <!-- want xss -->

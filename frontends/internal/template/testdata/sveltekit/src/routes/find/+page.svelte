<script>
  import { page } from "$app/stores";
  let { data, form } = $props();
</script>
{@html data.title}
{@html data.q} <!-- want xss -->
{@html form?.note} <!-- want xss -->
{@html $page.url.searchParams.get("sort")} <!-- want xss -->

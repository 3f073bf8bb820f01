<script lang="ts">
  import Card from "./Card.svelte";
  import Rune from "$lib/Rune.svelte";
  import { writable } from "svelte/store";

  const q: string = new URLSearchParams(location.search).get("q");
  const lines = [{ name: q, unit: "kg" }];
  const saved = writable(q);
  let open = false;
  $: bold = "<b>" + q + "</b>";
</script>

<p title={q} on:click={() => lines.length > 1 && alert("it's }")}>It's {q}</p>
{@html q} <!-- want xss -->
{@html bold} <!-- want xss -->
{@html $saved} <!-- want xss -->
<a href={q}>back</a> <!-- want xss -->
<a href="/find?q={q}">again</a>
<input type="checkbox" bind:checked={open} />
{#if open}
  {@html location.hash} <!-- want xss -->
{:else if /^\w+$/.test(q)}
  {@html q}
{/if}
{#each lines as { name, unit }, i (name)}
  {@html unit}
  {@const loud = name + "!"}
  {@html loud} <!-- want xss -->
{:else}
  none
{/each}
{#await Promise.resolve(q)}
  waiting
{:then text}
  {@html text} <!-- want xss -->
{/await}
{#snippet row(text)}
  {@html text} <!-- want xss -->
{/snippet}
{@render row(q)}
<Card {q} heading="Found" />
<Rune text={q} hint={open} />
<!-- spoor:ignore xss only the tests send this -->
{@html q}

<style>p { color: red }</style>

<script setup lang="ts">
import { computed, reactive, ref } from "vue";
import Card from "./parts/Card.vue";
import Legacy from "@/parts/Legacy.vue";

const q: string = new URLSearchParams(location.search).get("q")!;
const text = ref("");
const title = ref("Shop");
const bold = computed(() => "<b>" + text.value + "</b>");
const state = reactive({ name: q, role: "guest" });
const lines = ref([{ name: q, unit: "kg" }]);
text.value = q;

function show(html: string) {
  document.body.innerHTML = html; // want xss
}
</script>

<template>
  <p :title="q" v-text="q">It's {{ q }} {{ 1 < 2 ? q : "" }}</p>
  <p v-html="text" /> <!-- want xss -->
  <p v-html="bold" /> <!-- want xss -->
  <p v-html="title" />
  <p v-html="state.role" />
  <p :innerHTML="state.name" /> <!-- want xss -->
  <a :href="q">back</a> <!-- want xss -->
  <a :href="`/find?q=${q}`">again</a>
  <template v-for="({ name, unit }, i) in lines" :key="i">
    <b v-html="unit" />
    <b v-html="name" @click="show(name)" /> <!-- want xss -->
  </template>
  <p v-if="/^\w+$/.test(q)" v-html="q" />
  <Card :body-text="q" heading="Found" :footer="title">
    <template #default="{ q }"><b v-html="q" /></template>
  </Card>
  <legacy :note="q" :hint="title" />
  <user-badge :name="q" />
  <!-- spoor:ignore xss only the tests send this -->
  <p class="debug"
     v-html="q" />
</template>

<style>p > b { color: red }</style>

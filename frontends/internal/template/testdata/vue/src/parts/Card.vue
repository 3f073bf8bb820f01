<script setup>
const props = defineProps(["bodyText", "heading", "footer"]);
document.title = props.heading;
eval(props.bodyText); // want code-injection
</script>
<template>
  <h2 v-html="heading"></h2>
  <p v-html="bodyText"></p> <!-- want xss -->
  <p v-html="$props.bodyText"></p> <!-- want xss -->
  <p v-html="props.footer"></p>
</template>

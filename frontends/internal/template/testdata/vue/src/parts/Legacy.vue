<template>
  <div>
    <p v-html="loud"></p> <!-- want xss -->
    <p v-html="hash"></p> <!-- want xss -->
    <p v-html="wrap(note)"></p> <!-- want xss -->
    <p v-html="wrap(hint)"></p>
    <p v-html="motto"></p>
    <p v-html="$route.query.q"></p> <!-- want xss -->
  </div>
</template>
<script>
export default{
  props: ["note", "hint"],
  data() {
    return { hash: "", motto: "<b>Welcome</b>" };
  },
  computed: {
    loud() { return this.note + "!"; },
  },
  mounted() {
    this.hash = decodeURIComponent(location.hash);
  },
  methods: {
    wrap(text) { return "<i>" + text + "</i>"; },
  },
};
</script>

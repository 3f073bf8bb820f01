import { ActivatedRoute } from '@angular/router';
import { inject } from '@angular/core';
import { useSearch } from '@tanstack/react-router';
import { useLocation } from 'react-router-dom';
import { useRoute } from 'vue-router';

export function Page() {
  const { state, hash } = useLocation();
  document.write(state.title);
  document.write(hash); // want xss
  document.write(useSearch({}).q); // want xss
  document.write(useRoute().query.q); // want xss
  document.write(useRoute().name);
  document.write(inject(ActivatedRoute).snapshot.queryParams.q); // want xss
}

export default { mounted() { document.write(this.$route.params.id); } }; // want xss

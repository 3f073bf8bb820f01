import "node:fs";

export function load({ url }) {
  return { q: url.searchParams.get("q"), title: "Shop" };
}

export const actions = {
  default: async ({ request }) => ({ note: (await request.formData()).get("note") }),
};

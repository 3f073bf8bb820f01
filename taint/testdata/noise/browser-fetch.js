// A page's own request forges nothing on a server.
const target = new URLSearchParams(location.search).get("next");
fetch(target);
document.body.innerHTML = target; // want xss

function show(html) {
  document.body.innerHTML = html; // want xss
}

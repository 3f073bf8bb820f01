const box = document.getElementById("box");

box.addEventListener("paste", (event) => {
  box.innerHTML = event.clipboardData.getData("text/html"); // want xss
  box.textContent = event.clipboardData.getData("text/plain");
});
box.addEventListener("drop", ({ dataTransfer }) => {
  box.innerHTML = dataTransfer.getData("text"); // want xss
  box.innerHTML = dataTransfer.getData("application/x-own-row");
});

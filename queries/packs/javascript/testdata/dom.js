const box = document.getElementById('box');

box.innerHTML = window.location.hash; // want xss
box.textContent = location.hash;
box.innerHTML = DOMPurify.sanitize(location.hash);
window.addEventListener('message', (event) => box.insertAdjacentHTML('beforeend', event.data)); // want xss
window.addEventListener('click', (event) => box.insertAdjacentHTML('beforeend', event.data));
location.href = new URLSearchParams(location.search).get('next'); // want open-redirect
$('#box').find('p').html(document.referrer); // want xss
$('#box').text(document.referrer);

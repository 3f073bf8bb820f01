const box = document.getElementById('box');

box.innerHTML = window.location.hash; // want xss
box.textContent = location.hash;
box.innerHTML = DOMPurify.sanitize(location.hash);
window.addEventListener('message', (event) => box.insertAdjacentHTML('beforeend', event.data)); // want xss
window.addEventListener('click', (event) => box.insertAdjacentHTML('beforeend', event.data));
location = window.location.href;
location.replace(`${location.href}&page=2`);
location.replace(location.href.split('#')[1]); // want open-redirect
location.href = new URLSearchParams(location.search).get('next'); // want open-redirect
$('#box').find('p').html(document.referrer); // want xss
$('#box').text(document.referrer);

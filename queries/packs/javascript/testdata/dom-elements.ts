const wanted = new URLSearchParams(location.search).get('u');

document.createElement('img').src = wanted;
document.createElement('p').textContent = wanted;
document.createElement('script').textContent = wanted; // want xss
document.createElement('a').href = wanted; // want xss
document.createElement('a').href = '/find?q=' + wanted;
document.createElement('iframe').setAttribute('src', wanted); // want xss
(document.getElementById('preview') as HTMLIFrameElement).src = wanted; // want xss

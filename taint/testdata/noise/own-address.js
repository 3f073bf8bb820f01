const here = window.location.href;
location.replace(here);
top.location = self.location;
location.href = here.substring(0, here.indexOf('#')) + '#top';
location.href = here.split('?')[0];
location.href = here.split('next=')[1]; // want open-redirect
location.href = here.substring(here.indexOf('#') + 1); // want open-redirect

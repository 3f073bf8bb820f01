const { look } = require("./shared");
look.colour = location.hash;
document.body.innerHTML = look.colour; // want xss

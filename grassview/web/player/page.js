// Starts the player on a page of its own. Scripts can reach it as `window.player`.

window.player = new TourPlayer(document.body, JSON.parse(document.getElementById("tour").textContent));
window.player.root.focus();

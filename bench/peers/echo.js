// Sends back whatever it is sent: the least that a Node server can do.
import { createServer } from "node:net";

createServer({ noDelay: true }, (socket) => {
  socket.on("data", (chunk) => socket.write(chunk)).on("error", () => undefined);
}).listen(Number(process.argv[2]), "127.0.0.1");

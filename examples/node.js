#!/usr/bin/env node
// One node of Raymond's algorithm. Judge it with: raymond conform -- node examples/node.js
const readline = require("node:readline");

let node;

function handle(event) {
  if (event.type === "init") {
    node = {
      me: event.node,
      holder: event.parent, // me if I have the token, else the neighbour toward it
      queue: [], // who wants the token from me, oldest first
      asked: false, // I have sent my holder a request
      using: false,
    };
  } else if (event.type === "request") {
    node.queue.push(node.me);
  } else if (event.type === "release") {
    node.using = false;
  } else if (event.type === "cancel") {
    node.queue = node.queue.filter((id) => id !== node.me);
  } else if (event.message === "request") {
    node.queue.push(event.from);
  } else {
    node.holder = node.me;
    node.asked = false;
  }

  const send = [];
  let enter = false;
  if (node.holder === node.me && !node.using && node.queue.length > 0) {
    node.holder = node.queue.shift();
    if (node.holder === node.me) node.using = enter = true;
    else send.push({ to: node.holder, message: "privilege" });
  }
  if (node.holder !== node.me && node.queue.length > 0 && !node.asked) {
    node.asked = true;
    send.push({ to: node.holder, message: "request" });
  }
  return { send, enter, state: node };
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  process.stdout.write(JSON.stringify(handle(JSON.parse(line))) + "\n");
});

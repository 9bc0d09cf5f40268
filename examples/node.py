#!/usr/bin/env python3
"""One node of Raymond's algorithm. Judge it with: raymond conform -- python3 examples/node.py"""
import json
import sys


class Node:
    def __init__(self, me, parent):
        self.me = me
        self.holder = parent  # me if I have the token, else the neighbour toward it
        self.queue = []  # who wants the token from me, oldest first
        self.asked = False  # I have sent my holder a request
        self.using = False

    def handle(self, event):
        if event["type"] == "request":
            self.queue.append(self.me)
        elif event["type"] == "release":
            self.using = False
        elif event["type"] == "cancel":
            self.queue.remove(self.me)
        elif event["type"] == "deliver" and event["message"] == "request":
            self.queue.append(event["from"])
        elif event["type"] == "deliver":
            self.holder, self.asked = self.me, False

        send, enter = [], False
        if self.holder == self.me and not self.using and self.queue:
            self.holder = self.queue.pop(0)
            if self.holder == self.me:
                self.using = enter = True
            else:
                send.append({"to": self.holder, "message": "privilege"})
        if self.holder != self.me and self.queue and not self.asked:
            self.asked = True
            send.append({"to": self.holder, "message": "request"})
        return {"send": send, "enter": enter, "state": vars(self)}


for line in sys.stdin:
    event = json.loads(line)
    if event["type"] == "init":
        node = Node(event["node"], event["parent"])
    print(json.dumps(node.handle(event)), flush=True)

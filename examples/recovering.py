#!/usr/bin/env python3
"""A node that recovers from crashes and broken connections, by the five rules of docs/recovery.md.

Judge it with: raymond conform all:3 --faults 1 -- python3 examples/recovering.py
"""
import json
import sys


class Node:
    def __init__(self, me, parent, neighbours):
        self.me, self.parent = me, parent
        self.children = [m for m in neighbours if m != parent]
        self.holder = None if self.children else parent  # None until I know where the token is
        self.queue, self.asked, self.using = [], False, False
        self.up, self.heard = [], []  # my connections, and those on which "mine" or "yours" has come

    def announce(self, peers):
        if self.holder is None:
            return []
        return [{"to": m, "message": "yours" if self.holder == m else "mine"} for m in peers]

    def handle(self, event):
        kind = event.get("message", event["type"])
        peer = event.get("from", event.get("peer", self.me))
        send, enter = [], False
        if kind == "request":  # my user's, or a neighbour's
            self.queue.append(peer)
        elif kind == "privilege":
            self.holder, self.asked = self.me, False
        elif kind == "release":
            self.using = False
        elif kind == "cancel":
            self.queue.remove(self.me)
        elif kind == "connect":
            self.up = sorted(self.up + [peer])
            send = self.announce([peer])
        elif kind == "disconnect":  # the requests that crossed a connection end with it
            self.queue, self.up, self.heard = ([m for m in ms if m != peer] for ms in (self.queue, self.up, self.heard))
            self.asked = self.asked and self.holder != peer
        elif kind in ("mine", "yours"):
            self.heard = sorted(self.heard + [peer])
            if self.holder is None:
                if kind == "mine":
                    self.holder = peer
                elif set(self.children) <= set(self.heard):
                    self.holder = self.parent
                send = self.announce(self.up)
            elif self.holder == peer and kind == "yours" and peer in self.children:
                self.holder = self.me  # the token was lost between us, and the parent alone replaces it

        if self.holder == self.me and not self.using and self.queue:
            self.holder = self.queue.pop(0)
            if self.holder == self.me:
                self.using = enter = True
            else:
                send.append({"to": self.holder, "message": "privilege"})
        if self.holder in self.heard and self.queue and not self.asked:
            self.asked = True
            send.append({"to": self.holder, "message": "request"})
        return {"send": send, "enter": enter, "state": vars(self)}


for line in sys.stdin:
    event = json.loads(line)
    if event["type"] == "init":
        node = Node(event["node"], event["parent"], event["neighbours"])
    print(json.dumps(node.handle(event)), flush=True)

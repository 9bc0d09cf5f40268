package example;

import dev.raymond.kit.NodeContext;

/** Drops a REQUEST from the side of the token, which can come only if it has overtaken the token. */
class WrongNode extends MyNode {
    WrongNode(NodeContext<Message> context) {
        super(context);
    }

    @Override
    public void receive(String from, Message message) {
        if (message == Message.PRIVILEGE || !from.equals(holder)) {
            super.receive(from, message);
        }
    }
}

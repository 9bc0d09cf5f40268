/** Raymond's algorithm as a state machine, and a distributed lock on it. */
module dev.raymond {
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.transport;
    requires io.netty.transport.classes.epoll;
    requires java.naming;
    requires org.slf4j;
    requires static org.bouncycastle.provider;
    requires static org.checkerframework.checker.qual;

    exports dev.raymond.algorithm;
    exports dev.raymond.lock;
}

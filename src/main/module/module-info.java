/** A distributed lock on Raymond's algorithm. */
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

    exports dev.raymond.lock;
}

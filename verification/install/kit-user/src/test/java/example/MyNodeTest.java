package example;

import dev.raymond.kit.Conformance;
import dev.raymond.kit.MutexProperties;
import org.junit.jupiter.api.Test;

class MyNodeTest implements MutexProperties {
    @Test
    void everyInterleaving() {
        Conformance.of(MyNode::new).verify();
    }

    @Override
    public Conformance conformance() {
        return Conformance.of(MyNode::new);
    }
}

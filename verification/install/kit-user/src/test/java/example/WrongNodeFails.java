package example;

import dev.raymond.kit.Conformance;
import dev.raymond.kit.MutexProperties;
import org.junit.jupiter.api.Test;

/** These must fail, so they run only when named: {@code mvn test -Dtest=WrongNodeFails}. */
class WrongNodeFails implements MutexProperties {
    @Test
    void everyInterleaving() {
        Conformance.of(WrongNode::new).verify();
    }

    @Override
    public Conformance conformance() {
        return Conformance.of(WrongNode::new);
    }
}

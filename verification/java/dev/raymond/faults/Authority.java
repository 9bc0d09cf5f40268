package dev.raymond.faults;

import dev.raymond.daemon.Children;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** A certificate authority for one test, from {@code openssl}. */
final class Authority {
    /** For a cluster file in the same directory. */
    static final String SETTING = "tls: {certificate: \"{id}.crt\", key: \"{id}.key\", authority: ca.crt}\n";

    private static final String SCRIPT = """
            newkey="-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
            openssl req -x509 $newkey -days 365 -subj /CN=authority -keyout ca.key -out ca.crt
            echo extendedKeyUsage=serverAuth,clientAuth >node.ext
            for id do
              openssl req $newkey -subj /CN=$id -keyout $id.key -out $id.csr
              openssl x509 -req -in $id.csr -CA ca.crt -CAkey ca.key -CAcreateserial -days 365 -extfile node.ext -out $id.crt
            done
            """;

    private Authority() {}

    static void issue(Path directory, List<String> ids) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", SCRIPT, "sh").directory(directory.toFile());
        builder.command().addAll(ids);
        Children.output(builder);
    }

    /** Replaces the node's certificate by one that expires at that second. */
    static void reissue(Path directory, String id, Instant expiry) throws IOException, InterruptedException {
        String script = """
                printf '[c]\\ndatabase=index\\nserial=ca.srl\\npolicy=p\\n[p]\\ncommonName=supplied\\n' >ca.cnf
                : >index
                openssl ca -batch -notext -config ca.cnf -name c -md sha256 -outdir . -cert ca.crt -keyfile ca.key \\
                  -extfile node.ext -enddate $1 -in $0.csr -out $0.crt
                """;
        Children.output(
                new ProcessBuilder("sh", "-ec", script, id, expiry.toString().replaceAll("[-:T]", ""))
                        .directory(directory.toFile()));
    }
}

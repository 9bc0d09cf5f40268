package dev.raymond.batch;

import dev.raymond.batch.TreeResult.EngineRun;
import dev.raymond.check.Verdict;
import dev.raymond.check.model.Behaviour;
import dev.raymond.scenario.Narrator;
import dev.raymond.scenario.ScenarioWriter;
import dev.raymond.scenario.Setup;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;

/**
 * The counterexample to show for a tree.
 *
 * @param property what it violates; empty for the way to a difference between spec and code
 * @param ofSpec whether it is a behaviour of the spec that the Java core need not share
 */
public record Finding(Setup setup, Optional<String> property, Behaviour behaviour, boolean ofSpec) {
    /** The explorer's counterexample if it has one, else TLC's, else the way to a difference between them. */
    public static Optional<Finding> in(TreeResult result) {
        for (CheckEngine engine : List.of(CheckEngine.JAVA, CheckEngine.TLC)) {
            for (EngineRun run : result.runs()) {
                for (Verdict verdict : run.outcome().violations()) {
                    if (run.engine() == engine && verdict.counterexample().isPresent()) {
                        return Optional.of(new Finding(
                                result.setup(),
                                Optional.of(verdict.property()),
                                verdict.counterexample().get(),
                                engine == CheckEngine.TLC));
                    }
                }
            }
        }
        return result.difference()
                .map(difference ->
                        new Finding(result.setup(), Optional.empty(), Behaviour.finite(difference.path()), false));
    }

    public String headline() {
        return property.map(name -> name + " is violated in the " + (ofSpec ? "spec" : "code"))
                .orElse("Spec and code agree on these steps, and then differ");
    }

    /** A sentence for each step. */
    public List<String> story() {
        return Narrator.tell(setup, behaviour);
    }

    /** Writes the scenario to a new file in the directory, never over an old one. */
    public Path save(Path directory) throws IOException {
        String text = property.isPresent() && !ofSpec
                ? ScenarioWriter.counterexample(setup, behaviour, headline() + ".", property.get())
                : ScenarioWriter.text(setup, behaviour, headline() + ".");
        Files.createDirectories(directory);
        for (int number = 1; ; number++) {
            Path file = directory.resolve("counterexample" + (number == 1 ? "" : "-" + number) + ".scenario");
            try {
                return Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
            } catch (FileAlreadyExistsException taken) {
                // Try the next number.
            }
        }
    }
}

package dev.raymond.recovery;

import dev.raymond.check.equivalence.Binding;
import dev.raymond.check.equivalence.Terms;
import dev.raymond.check.model.Action;
import dev.raymond.check.model.State;
import dev.raymond.check.tlc.Tla;
import dev.raymond.core.Fence;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@link FencingModel} in the terms of {@code Fencing.tla}, whose steps of Resync keep their names. */
record FencingBinding(FencingModel model) implements Binding {
    @Override
    public String module() {
        return "Fencing";
    }

    @Override
    public String constants() {
        return Binding.of(model.base()).constants()
                + "  Range = %d\n  MaxNumber = %d\n  Shared = %s\n"
                        .formatted(model.range(), model.maxNumber(), Tla.of(model.shared()));
    }

    @Override
    public Checks checks() {
        return new Checks(
                List.of(FencingModel.NUMBERS_RISE, FencingModel.DURABLE, FencingModel.TOKEN_KNOWS),
                List.of(),
                List.of());
    }

    @Override
    public Map<Action, String> actions() {
        Map<Action, String> actions =
                new LinkedHashMap<>(Binding.of(model.base()).actions());
        for (int n = 0; n < model.size(); n++) {
            actions.put(FencingModel.own(FencingModel.WRITE, n), "Write(" + n + ")");
            actions.put(FencingModel.own(FencingModel.USE, n), "Use(" + n + ")");
            actions.put(FencingModel.own(FencingModel.DRAW, n), "Draw(" + n + ")");
            actions.put(FencingModel.own(FencingModel.TICK, n), "Tick(" + n + ")");
        }
        return actions;
    }

    @Override
    public Map<String, String> state(State state) {
        Map<String, String> stamps = new HashMap<>();
        for (int to = 0; to < model.size(); to++) {
            for (int from : model.base().tree().neighbours(to)) {
                stamps.put(
                        Tla.sequence(List.of(Tla.of(from), Tla.of(to))),
                        Tla.sequence(model.stamps(state, from, to).stream()
                                .map(stamp -> Tla.of(stamp))
                                .toList()));
            }
        }
        Map<String, String> variables = new HashMap<>(Binding.of(model.base()).state(state));
        variables.put("fence", Terms.byNode(model.size(), n -> fence(model.fence(state, n))));
        variables.put("disk", Terms.byNode(model.size(), n -> Tla.of(model.disk(state, n))));
        variables.put("stamps", Tla.function(stamps));
        variables.put("latest", Tla.of(model.latest(state)));
        return variables;
    }

    private static String fence(Fence fence) {
        return Tla.record(Map.of("high", Tla.of(fence.high()), "ceiling", Tla.of(fence.ceiling())));
    }
}

package dev.raymond.tree;

import dev.raymond.text.Failure;
import dev.raymond.text.Listing;
import dev.raymond.text.Words;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Reads a tree from lines of {@code parent child}. Names may contain any separator, so the file's separator is the
 * one under which every line is an edge.
 */
final class EdgeList {
    private static final List<String> SEPARATORS = List.of(Words.BLANKS, "\t", ",", ";", "|", "->", "--");

    /** How far down a header is looked for, to explain an error above it. */
    private static final int TITLE_LINES = 10;

    /** A line's two columns. One of them may be empty, as beside the root in a table of nodes and their parents. */
    private record Row(int line, String left, String right) {
        boolean names(String name) {
            return left.equals(name) || right.equals(name);
        }
    }

    /** The rows under one separator; {@code badLine} is the first line that is no proper row, or 0. */
    private record Reading(String separator, List<Row> rows, int badLine, String problem) {
        long edges() {
            return rows.stream()
                    .filter(row -> !row.names("") && (badLine == 0 || row.line() < badLine))
                    .count();
        }

        boolean beats(Reading other) {
            if (edges() != other.edges()) {
                return edges() > other.edges();
            }
            // Where neither finds an edge, "a,b,1" is a row with a column too many, and not one name.
            return edges() == 0 ? rows.size() < other.rows.size() && badLine != 0 : badLine == 0 && other.badLine != 0;
        }
    }

    private EdgeList() {}

    static NamedTree parse(String text, TreeBuilder builder) {
        List<Row> rows = choose(text, builder);
        Optional<Headings> header = header(rows);
        if (header.isPresent()) {
            if (rows.size() == 1) {
                throw builder.error(rows.get(0).line(), "a header with no edges below it, so the tree is empty");
            }
            rows = rows.subList(1, rows.size());
        }
        boolean childFirst = header.isPresent() && header.get().child() == 0;
        for (Row row : rows) {
            String parent = childFirst ? row.right() : row.left();
            String child = childFirst ? row.left() : row.right();
            if (row.names("")) {
                builder.node(parent + child, row.line());
            } else {
                builder.edge(builder.node(parent, row.line()), builder.node(child, row.line()), row.line());
            }
        }
        return builder.directed();
    }

    /** The reading that finds the most edges, which must reach the end of the file and have no rival. */
    private static List<Row> choose(String text, TreeBuilder builder) {
        List<Reading> readings = SEPARATORS.stream()
                .filter(separator -> separator.equals(Words.BLANKS) || text.contains(separator))
                .map(separator -> read(text, separator, builder))
                .toList();
        Reading best = readings.get(0);
        for (Reading other : readings) {
            best = other.beats(best) ? other : best;
        }
        if (best.badLine() != 0) {
            throw builder.error(best.badLine(), best.problem() + titleHint(text, best.badLine()));
        }
        for (Reading other : readings) {
            if (other.badLine() == 0 && best.edges() > 0 && other.edges() == best.edges()) {
                best = between(best, other, builder);
            }
        }
        return best.rows();
    }

    private static Reading between(Reading first, Reading second, TreeBuilder builder) {
        for (int i = 0; i < Math.min(first.rows().size(), second.rows().size()); i++) {
            Row a = first.rows().get(i);
            Row b = second.rows().get(i);
            // In "a, b" the comma is no part of a name; in "a,b<TAB>c" the tab is none.
            if (a.left().endsWith(second.separator()) || a.right().startsWith(second.separator())) {
                return second;
            }
            if (!a.equals(b) && !b.left().contains("\t") && !b.right().contains("\t")) {
                throw ambiguous(a, b, builder);
            }
        }
        return first;
    }

    private static Failure ambiguous(Row a, Row b, TreeBuilder builder) {
        return builder.error(
                a.line(),
                "this may join " + Words.show(a.left()) + " and " + Words.show(a.right()) + ", or "
                        + Words.show(b.left()) + " and " + Words.show(b.right()) + ". Put the names in double quotes");
    }

    private static Reading read(String text, String separator, TreeBuilder builder) {
        List<Row> rows = new ArrayList<>();
        Optional<Headings> wide = Optional.empty();
        int number = 0;
        for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
            String line = lines.next();
            number++;
            // Spreadsheets may announce their separator.
            if (number == 1 && line.length() == 5 && line.startsWith("sep=")) {
                continue;
            }
            Optional<List<String>> split = Words.split(line, separator);
            if (split.isEmpty()) {
                return new Reading(separator, rows, number, "a quote is not closed, or text follows it directly");
            }
            List<String> fields = filled(split.get());
            if (rows.isEmpty() && wide.isEmpty() && fields.size() > 2) {
                wide = Headings.in(split.get());
                if (wide.isPresent()) {
                    continue;
                }
            }
            if (wide.isPresent() && !fields.isEmpty()) {
                if (!wide.get().fit(split.get(), separator)) {
                    String problem = "the header has " + wide.get().width() + " columns, but this row has "
                            + split.get().size()
                            + ". Put double quotes around a cell that is empty or holds the separator";
                    return new Reading(separator, rows, number, problem);
                }
                fields = filled(wide.get().pick(split.get()));
            }
            if (fields.size() > 2) {
                return new Reading(
                        separator,
                        rows,
                        number,
                        "expected 'parent child' but found " + fields.size() + " fields: "
                                + Listing.of(fields, 5, ", ", Words::show)
                                + ". Keep two columns, or head one 'parent' and one 'child'; put a name with blanks in double quotes, and # before a comment");
            }
            if (!fields.isEmpty()) {
                rows.add(new Row(number, fields.get(0), fields.size() == 2 ? fields.get(1) : ""));
            }
            // A header, and a row for each edge and the root.
            if (rows.size() > TreeInput.MAX_NODES + 1) {
                throw builder.error(number, TreeInput.TOO_MANY_NODES);
            }
        }
        return withLoneNamesChecked(separator, rows);
    }

    private static List<String> filled(List<String> fields) {
        return fields.stream().filter(field -> !field.isEmpty()).toList();
    }

    /** A name alone on a line is a whole tree, or a node that some edge has too; else it is half an edge. */
    private static Reading withLoneNamesChecked(String separator, List<Row> rows) {
        List<Row> lone = rows.stream().filter(row -> row.names("")).limit(2).toList();
        for (Row row : lone) {
            boolean joined = rows.stream().anyMatch(other -> !other.names("") && other.names(row.left()));
            if (rows.size() > 1 && !joined) {
                return new Reading(
                        separator,
                        rows,
                        row.line(),
                        "expected 'parent child' but found only " + Words.show(row.left())
                                + ". Use one separator throughout, and put # before a comment");
            }
        }
        return new Reading(separator, rows, 0, "");
    }

    /** Nodes may be named "parent" and "child" too, but then other edges lead to one of them. */
    private static Optional<Headings> header(List<Row> rows) {
        if (rows.isEmpty()) {
            return Optional.empty();
        }
        Row first = rows.get(0);
        return Headings.in(List.of(first.left(), first.right()))
                .filter(headings ->
                        rows.stream().skip(1).noneMatch(row -> row.names(first.left()) || row.names(first.right())));
    }

    /** A hint for an error on that line, if the table seems to start below a title. */
    private static String titleHint(String text, int badLine) {
        List<String> top = text.lines().limit(TITLE_LINES).toList();
        for (int i = badLine; i < top.size(); i++) {
            for (String separator : SEPARATORS) {
                if (Words.split(top.get(i), separator).flatMap(Headings::in).isPresent()) {
                    return ". The header seems to be on line " + (i + 1) + "; remove the lines above it";
                }
            }
        }
        return "";
    }
}

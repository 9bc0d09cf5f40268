package dev.raymond.proof.translator;

/** The source does not compile, or uses a part of Java that the translator does not know. */
final class Untranslatable extends RuntimeException {
    Untranslatable(String message) {
        super(message);
    }
}

package org.fieldwave.cli;

/** Loads the Vector API. With {@code --add-modules}, the JVM would print a warning on every run and start slower. */
final class VectorApi {
    private static final String MODULE = "jdk.incubator.vector";

    private VectorApi() {}

    /** Must come before any class that uses vectors is linked. */
    static void load() {
        if (ModuleLayer.boot().findModule(MODULE).isPresent()) {
            return;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("no Vector API; start java with --add-modules " + MODULE, e);
        }
    }
}

package org.fieldwave.soapy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;

/** Runs the C compiler and its like. */
final class Tools {
    record Result(int status, String output) {
        void succeeded() {
            assertThat(status).as(output).isZero();
        }
    }

    private Tools() {}

    static Result run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Result(process.waitFor(), output);
    }
}

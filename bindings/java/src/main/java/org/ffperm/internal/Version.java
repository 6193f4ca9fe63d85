package org.ffperm.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The version in pom.xml, which is known without loading the native library. */
public final class Version {
  public static final String OF_JAR = read();

  private Version() {}

  private static String read() {
    try (InputStream text = NativeLibrary.openResource("version.txt")) {
      return new String(text.readAllBytes(), US_ASCII);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

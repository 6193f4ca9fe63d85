package org.ffperm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.function.Executable;

/** What the tests share. */
public final class Fixtures {
  static final Path VECTORS = Path.of("../../tests/vectors");

  /** That of tests/vectors/stored-v1.secret. */
  public static final String HEX =
      "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";

  public static final String FINGERPRINT = "68f28e435dd1b573";
  static final Secret SECRET = Secret.parse(HEX);

  private Fixtures() {}

  /** A cipher with that secret. */
  public static Cipher cipher(String spec) {
    return Cipher.builder(SECRET, spec).build();
  }

  /** Asserts that the call throws, with these words in the message. */
  public static <T extends Throwable> T assertFails(Class<T> type, String words, Executable call) {
    T thrown = assertThrows(type, call);
    assertTrue(thrown.getMessage().contains(words), thrown.getMessage());
    return thrown;
  }

  static FfpermException assertRefused(int index, int position, Executable call) {
    FfpermException refusal = assertThrows(FfpermException.class, call);
    assertEquals(index, refusal.index(), refusal.getMessage());
    assertEquals(position, refusal.position(), refusal.getMessage());
    return refusal;
  }
}

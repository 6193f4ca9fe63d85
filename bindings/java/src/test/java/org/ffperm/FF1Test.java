package org.ffperm;

import static org.ffperm.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.bouncycastle.crypto.fpe.FPEFF1Engine;
import org.bouncycastle.crypto.params.FPEParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FF1Test {
  /** The last alphabet has what JNI's modified UTF-8 spells in its own way: NUL, and emoji. */
  @ParameterizedTest
  @ValueSource(strings = {"0123456789", "abcdefghijklmnopqrstuvwxyz", "a\0é中😀😁🙂"})
  void agreesWithBouncyCastle(String alphabet) {
    int[] symbols = alphabet.codePoints().toArray();
    Random random = new Random(1);
    for (int length = 8; length < 200; length += 7) {
      byte[] key = new byte[16 + 8 * random.nextInt(3)];
      byte[] tweak = new byte[random.nextInt(20)];
      random.nextBytes(key);
      random.nextBytes(tweak);
      byte[] digits = new byte[length];
      for (int i = 0; i < length; i++) {
        digits[i] = (byte) random.nextInt(symbols.length);
      }
      FPEFF1Engine peer = new FPEFF1Engine();
      peer.init(true, new FPEParameters(new KeyParameter(key), symbols.length, tweak));
      byte[] encrypted = new byte[length];
      peer.processBlock(digits, 0, length, encrypted, 0);
      String text = spell(digits, symbols);
      String token = spell(encrypted, symbols);

      try (FF1 ff1 = FF1.builder(key).alphabet(alphabet).build()) {
        assertEquals(token, ff1.encrypt(text, tweak));
        assertEquals(text, ff1.decrypt(token, tweak));
        List<String> texts = Arrays.asList(text, null, text);
        assertEquals(Arrays.asList(token, null, token), ff1.encrypt(texts, tweak));
        assertEquals(texts, ff1.decrypt(ff1.encrypt(texts, tweak), tweak));
        assertEquals(List.of(ff1.encrypt(text, new byte[0])), ff1.encrypt(List.of(text)));
        assertEquals(List.of(text), ff1.decrypt(List.of(ff1.encrypt(text))));
      }
    }
  }

  @Test
  void refusalsHaveTheirPlace() {
    FF1 ff1 = FF1.builder(new byte[16]).build();
    assertRefused(-1, 3, () -> ff1.encrypt("123x5678"));
    assertRefused(2, 3, () -> ff1.encrypt(Arrays.asList("12345678", null, "123x5678")));
    assertRefused(-1, -1, () -> FF1.builder(new byte[15]).build());
    assertRefused(-1, 2, () -> FF1.builder(new byte[16]).alphabet("aba").build());
  }

  @Test
  void smallDomainsNeedConsent() {
    assertRefused(-1, -1, () -> FF1.builder(new byte[16]).build().encrypt("1234"));
    FF1 lax = FF1.builder(new byte[16]).allowSmallDomain(true).build();
    assertEquals("1234", lax.decrypt(lax.encrypt("1234")));
  }

  private static String spell(byte[] digits, int[] symbols) {
    StringBuilder text = new StringBuilder();
    for (byte digit : digits) {
      text.appendCodePoint(symbols[digit]);
    }
    return text.toString();
  }
}

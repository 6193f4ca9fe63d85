package org.ffperm.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import org.ffperm.FfpermException;

/** Standard UTF-8. The JDK's own encoder would turn an unpaired surrogate into a question mark. */
public final class Utf8 {
  private Utf8() {}

  /** The bytes of a text, which must have no unpaired surrogate. */
  public static byte[] encode(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        if (!Character.isSupplementaryCodePoint(text.codePointAt(i))) {
          throw new FfpermException(
              "the text has an unpaired surrogate", -1, text.codePointCount(0, i));
        }
        i++;
      }
    }
    return text.getBytes(UTF_8);
  }

  /** The bytes of a passphrase, of which no other copy is left. */
  static byte[] encode(char[] text) {
    ByteBuffer bytes = ByteBuffer.allocate(3 * text.length); // the most that a char can take
    try {
      if (UTF_8.newEncoder().encode(CharBuffer.wrap(text), bytes, true).isError()) {
        throw new FfpermException("the passphrase has an unpaired surrogate");
      }
      return Arrays.copyOf(bytes.array(), bytes.position());
    } finally {
      Arrays.fill(bytes.array(), (byte) 0);
    }
  }

  /** The text of bytes that the library wrote, and so are valid. */
  public static String decode(byte[] bytes) {
    return new String(bytes, UTF_8);
  }
}

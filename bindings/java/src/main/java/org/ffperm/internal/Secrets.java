package org.ffperm.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.ffperm.FfpermException;

/** Secrets in native memory. A passphrase may be null. */
public final class Secrets {
  /** Larger than any valid secret file, so a file truncated to this size is always refused. */
  private static final int MAX_READ_BYTES = 1 << 16;

  private Secrets() {}

  /** Takes over the secret at this address. */
  public static Handle own(long address) {
    return new Handle("secret", address, Native::secretFree);
  }

  /** The secret in a file. */
  public static Handle load(Path file, char[] passphrase) throws IOException {
    byte[] text = new byte[MAX_READ_BYTES];
    try (InputStream stream = Files.newInputStream(file)) {
      return parseAndWipe(Arrays.copyOf(text, stream.readNBytes(text, 0, text.length)), passphrase);
    } catch (FfpermException e) {
      throw new FfpermException(e.reason().replace("the secret file", file.toString()));
    } catch (IOException e) {
      rejectIfPathIsSecret(file.toString());
      throw e;
    } finally {
      Arrays.fill(text, (byte) 0);
    }
  }

  /** The secret in the text of a file. */
  public static Handle parse(String text, char[] passphrase) {
    return parseAndWipe(text.getBytes(UTF_8), passphrase);
  }

  /** A file's name goes into messages and logs, so it must not be the secret itself. */
  public static void rejectIfPathIsSecret(String name) {
    try {
      parse(name, null).close();
    } catch (FfpermException noSecret) {
      return;
    }
    throw new FfpermException("give the name of the file that holds the secret, not the secret");
  }

  /** The 16 hexadecimal digits that {@code ffperm fingerprint} prints. */
  public static String fingerprint(Handle secret) {
    long address = secret.acquire();
    try {
      return String.format("%016x", new BigInteger(1, Native.secretFingerprint(address)));
    } finally {
      secret.release();
    }
  }

  private static Handle parseAndWipe(byte[] text, char[] passphrase) {
    byte[] phrase = null;
    try {
      phrase = passphrase == null ? null : Utf8.encode(passphrase);
      return own(Native.secretParse(text, phrase));
    } finally {
      Arrays.fill(text, (byte) 0);
      if (phrase != null) {
        Arrays.fill(phrase, (byte) 0);
      }
    }
  }
}

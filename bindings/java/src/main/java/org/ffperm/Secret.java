package org.ffperm;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.ffperm.internal.Handle;
import org.ffperm.internal.Native;
import org.ffperm.internal.Secrets;

/**
 * The 32 bytes from which keys and ciphers are made. They stay outside Java's heap, and cannot be
 * read, printed or serialised. Keys and ciphers keep working after their secret is closed.
 */
public final class Secret implements AutoCloseable {
  final Handle handle;

  private Secret(Handle handle) {
    this.handle = handle;
  }

  /** Reads a file that {@code ffperm keygen} wrote, or that holds what {@link #parse} takes. */
  public static Secret load(Path file) throws IOException {
    return new Secret(Secrets.load(file, null));
  }

  /** Reads a file that was made from a passphrase. */
  public static Secret load(Path file, char[] passphrase) throws IOException {
    return new Secret(Secrets.load(file, Objects.requireNonNull(passphrase, "passphrase")));
  }

  /** Reads the text of a secret file, or 32 bytes in hexadecimal or base64. */
  public static Secret parse(String text) {
    return new Secret(Secrets.parse(text, null));
  }

  /** Reads the text of a file that was made from a passphrase. */
  public static Secret parse(String text, char[] passphrase) {
    return new Secret(Secrets.parse(text, Objects.requireNonNull(passphrase, "passphrase")));
  }

  /** Copies 32 bytes, which the caller may then wipe. */
  public static Secret of(byte[] bytes) {
    return new Secret(Secrets.own(Native.secretOf(Objects.requireNonNull(bytes, "bytes"))));
  }

  /** A random secret, which cannot be saved. For tokens that must last, use a secret file. */
  public static Secret generate() {
    return new Secret(Secrets.own(Native.secretGenerate()));
  }

  /** A short public name for the secret, as {@code ffperm fingerprint} prints it. */
  public String fingerprint() {
    return Secrets.fingerprint(handle);
  }

  @Override
  public void close() {
    handle.close();
  }
}

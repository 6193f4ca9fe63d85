package org.ffperm.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.ffperm.FfpermException;
import org.ffperm.internal.Handle;
import org.ffperm.internal.Secrets;

/** What the driver sends to executors in place of a secret: its path, and its fingerprint. */
final class SecretFile implements Serializable {
  private static final long serialVersionUID = 1;

  private final String path;
  private final String fingerprint;

  SecretFile(String path) {
    Secrets.rejectIfPathIsSecret(path); // before Path.of, which would turn base64's // into /
    this.path = path;
    try (Handle secret = read(path)) {
      fingerprint = Secrets.fingerprint(secret);
    }
  }

  /** This machine's copy of the secret, which must be the one that the driver saw. */
  Handle load() {
    Handle secret = read(path);
    String found = Secrets.fingerprint(secret);
    if (!found.equals(fingerprint)) {
      secret.close();
      throw new FfpermException(
          String.format(
              "%s has the fingerprint %s here, but %s on the driver", path, found, fingerprint));
    }
    return secret;
  }

  private static Handle read(String path) {
    try {
      return Secrets.load(Path.of(path), null);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "the driver and every executor must be able to read the secret file " + path, e);
    }
  }
}

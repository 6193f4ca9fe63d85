package org.ffperm.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.unsafe.types.UTF8String;
import org.ffperm.FfpermException;
import org.ffperm.internal.Handle;
import org.ffperm.internal.NativeCipher;

/** The most recent ciphers of one function call expression in a query. */
final class Ciphers implements AutoCloseable {
  private static final int CAPACITY = 64;

  private final Map<String, SecretFile> secrets;
  private final Consumer<NativeCipher> check;

  /** By format, secret and placeholders, with the least recently used first. */
  private final Map<List<UTF8String>, NativeCipher> cache = new LinkedHashMap<>(16, 0.75f, true);

  /** Each new cipher goes through the check, which may throw. */
  Ciphers(Map<String, SecretFile> secrets, Consumer<NativeCipher> check) {
    this.secrets = secrets;
    this.check = check;
  }

  /** The placeholders may be null, for none. */
  NativeCipher get(UTF8String format, UTF8String secret, ArrayData missing) {
    List<UTF8String> key = new ArrayList<>(2);
    key.add(format);
    key.add(secret);
    for (int i = 0; missing != null && i < missing.numElements(); i++) {
      if (missing.isNullAt(i)) {
        throw new FfpermException("missing must not hold a NULL");
      }
      key.add(missing.getUTF8String(i));
    }
    NativeCipher cipher = cache.get(key);
    if (cipher == null) {
      cipher = make(key.stream().map(UTF8String::toString).collect(Collectors.toList()));
      key.replaceAll(UTF8String::copy); // Spark reuses the memory of a row
      cache.put(key, cipher);
      if (cache.size() > CAPACITY) {
        Iterator<NativeCipher> oldest = cache.values().iterator();
        oldest.next().close();
        oldest.remove();
      }
    }
    return cipher;
  }

  @Override
  public void close() {
    cache.values().forEach(NativeCipher::close);
  }

  private NativeCipher make(List<String> key) {
    SecretFile file = secrets.get(key.get(1));
    if (file == null) { // the name is not shown, since it could be a misplaced value
      throw new FfpermException(
          "there is no secret of that name. Those in spark.sql.catalog.*.secret.NAME are "
              + secrets.keySet());
    }
    NativeCipher.Options options = new NativeCipher.Options();
    options.missing = key.subList(2, key.size());
    options.normalizeToNfc = true;
    try (Handle secret = file.load()) {
      NativeCipher cipher = new NativeCipher(secret, key.get(0), options);
      check.accept(cipher);
      return cipher;
    }
  }
}

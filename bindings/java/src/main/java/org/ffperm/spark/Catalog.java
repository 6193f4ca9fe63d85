package org.ffperm.spark;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.analysis.NoSuchFunctionException;
import org.apache.spark.sql.connector.catalog.FunctionCatalog;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The SQL functions encrypt, decrypt, rekey, to_code and from_code. Whoever can run a query can
 * decrypt. Each secret has a name, and a file that the driver and every executor can read:
 *
 * <pre>
 * spark.sql.catalog.ffperm              org.ffperm.spark.Catalog
 * spark.sql.catalog.ffperm.secret.main  /etc/ffperm/main.secret
 * </pre>
 */
public final class Catalog implements FunctionCatalog {
  private static final String SECRET_PREFIX = "secret.";

  private final TreeMap<String, SecretFile> secrets = new TreeMap<>();
  private String name;

  /** Called by Spark. */
  public Catalog() {}

  @Override
  public void initialize(String name, CaseInsensitiveStringMap options) {
    this.name = name;
    for (Map.Entry<String, String> option : options.asCaseSensitiveMap().entrySet()) {
      if (option.getKey().startsWith(SECRET_PREFIX)) {
        String secret = option.getKey().substring(SECRET_PREFIX.length());
        secrets.put(secret, new SecretFile(option.getValue()));
      }
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Identifier[] listFunctions(String[] namespace) {
    return Arrays.stream(Signature.values())
        .filter(signature -> namespace.length == 0)
        .map(signature -> Identifier.of(namespace, signature.sqlName()))
        .toArray(Identifier[]::new);
  }

  @Override
  public UnboundFunction loadFunction(Identifier function) throws NoSuchFunctionException {
    for (Signature signature : Signature.values()) {
      if (function.namespace().length == 0
          && signature.sqlName().equalsIgnoreCase(function.name())) {
        return signature.with(secrets);
      }
    }
    throw new NoSuchFunctionException(function);
  }
}

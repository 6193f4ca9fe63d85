package org.ffperm.connect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.ffperm.FfpermException;
import org.ffperm.internal.Handle;
import org.ffperm.internal.NativeCipher;
import org.ffperm.internal.Secrets;
import org.ffperm.internal.Utf8;

/**
 * A transform's settings: what happens to each field. As in a plan, a path has a dot between two
 * names and [] for the items of a list. The empty path is the whole key or value.
 */
final class Rules implements AutoCloseable {
  enum Action {
    CONVERT,
    KEEP,
    DROP,
    /** The field holds others that have rules. */
    DESCEND
  }

  /** The rule of one path. Only CONVERT has a cipher, and it may have a tweak's path. */
  static final class Rule {
    final Action action;
    final NativeCipher cipher;
    final String tweakPath;

    private Rule(Action action, NativeCipher cipher, String tweakPath) {
      this.action = action;
      this.cipher = cipher;
      this.tweakPath = tweakPath;
    }
  }

  private static final Rule KEEP = new Rule(Action.KEEP, null, null);
  private static final Rule DROP = new Rule(Action.DROP, null, null);
  private static final Rule DESCEND = new Rule(Action.DESCEND, null, null);
  private static final Set<String> CONNECT_SETTINGS =
      Set.of("type", "predicate", "negate", "plugin.version");
  private static final List<String> DEBEZIUM_ROWS = List.of("before", "after");
  private static final List<String> DEBEZIUM_METADATA =
      List.of("source", "transaction", "op", "ts_ms", "ts_us", "ts_ns");

  private final Map<String, Rule> byPath = new HashMap<>();
  private final List<NativeCipher> ciphers = new ArrayList<>();
  private final List<String> rowPaths;

  Rules(Map<String, ?> settings) {
    Map<String, Object> parsed = definition().parse(settings);
    Map<String, String> formats = byField(settings, "format");
    Map<String, String> tweaks = byField(settings, "tweak");
    Map<String, String> tweakFields = byField(settings, "tweak_field");
    checkNames(settings.keySet(), formats.keySet());
    boolean debezium = parsed.get("envelope").equals("debezium");
    rowPaths = debezium ? DEBEZIUM_ROWS : List.of("");

    try (Handle secret = secret(parsed)) {
      for (String name : formats.keySet()) {
        String tweakField = tweakFields.get(name);
        if (tweakField != null && tweaks.containsKey(name)) {
          throw new ConfigException(describe(name) + " has both a tweak and a tweak_field");
        }
        NativeCipher cipher =
            cipher(secret, name, formats.get(name), tweaks.get(name), list(parsed, "missing"));
        for (String row : rowPaths) {
          String tweakPath = tweakField == null ? null : join(row, tweakField);
          add(join(row, name), new Rule(Action.CONVERT, cipher, tweakPath));
        }
      }
      for (String row : rowPaths) {
        list(parsed, "keep").forEach(name -> add(join(row, name), KEEP));
        list(parsed, "drop").forEach(name -> add(join(row, name), DROP));
      }
      if (debezium) {
        DEBEZIUM_METADATA.forEach(path -> add(path, KEEP));
      }
      byPath.keySet().forEach(this::checkTweakPath);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  static ConfigDef definition() {
    ConfigDef.Type list = ConfigDef.Type.LIST;
    return new ConfigDef()
        .define(
            "secret",
            ConfigDef.Type.PASSWORD,
            Importance.HIGH,
            "The text of a secret file. Take it from a ConfigProvider.")
        .define("fingerprint", ConfigDef.Type.STRING, Importance.HIGH, "The secret's fingerprint.")
        .define("keep", list, "", Importance.HIGH, "The fields that stay in clear.")
        .define("drop", list, "", Importance.HIGH, "The fields that are left out.")
        .define("missing", list, "", Importance.MEDIUM, "Placeholders, which pass unchanged.")
        .define(
            "envelope",
            ConfigDef.Type.STRING,
            "none",
            ConfigDef.ValidString.in("none", "debezium"),
            Importance.MEDIUM,
            "With debezium, the rules apply to the rows in before and after.");
  }

  static String join(String parent, String name) {
    if (parent.isEmpty() || name.isEmpty() || name.startsWith("[]")) {
      return parent + name;
    }
    return parent + "." + name;
  }

  static String describe(String path) {
    return path.isEmpty() ? "the whole key or value" : "the field \"" + path + "\"";
  }

  /** Stops the task if the path has no rule. */
  Rule of(String path) {
    Rule rule = byPath.get(path);
    if (rule != null) {
      return rule;
    }
    String setting = "give it a format, or add it to keep or drop";
    if (rowPaths != DEBEZIUM_ROWS && DEBEZIUM_ROWS.contains(path)) {
      setting += ", or set envelope=debezium";
    } else if (rowPaths == DEBEZIUM_ROWS) {
      setting += ". Rules name the fields within before and after";
    }
    throw new RulesMismatchError("there is no rule for " + describe(path) + ": " + setting);
  }

  /** The rule that converts the path, or null. */
  Rule converting(String path) {
    Rule rule = byPath.get(path);
    return rule != null && rule.action == Action.CONVERT ? rule : null;
  }

  @Override
  public void close() {
    ciphers.forEach(NativeCipher::close);
  }

  /** A misspelt setting would give other tokens in silence. */
  private static void checkNames(Set<String> settings, Set<String> converted) {
    Set<String> known = new HashSet<>(definition().names());
    known.addAll(CONNECT_SETTINGS);
    for (String name : converted) {
      for (String kind : List.of("format", "tweak", "tweak_field")) {
        known.add(name.isEmpty() ? kind : kind + "." + name);
      }
    }
    for (String setting : settings) {
      if (!known.contains(setting)) {
        throw new ConfigException(
            "the setting " + setting + " is unknown, or is for a field that has no format");
      }
    }
  }

  /** The settings KIND.FIELD by their fields, and KIND itself under the empty path. */
  private static Map<String, String> byField(Map<String, ?> settings, String kind) {
    Map<String, String> found = new HashMap<>();
    settings.forEach(
        (name, value) -> {
          if (name.equals(kind) || name.startsWith(kind + ".")) {
            if (!(value instanceof String)) {
              throw new ConfigException("the setting " + name + " must be a string");
            }
            found.put(name.equals(kind) ? "" : name.substring(kind.length() + 1), (String) value);
          }
        });
    return found;
  }

  @SuppressWarnings("unchecked")
  private static List<String> list(Map<String, Object> parsed, String name) {
    List<String> items = (List<String>) parsed.get(name);
    return items == null ? List.of() : items;
  }

  private static Handle secret(Map<String, Object> parsed) {
    Password text = (Password) parsed.get("secret");
    Handle secret;
    try {
      secret = Secrets.parse(text == null ? "" : text.value(), null);
    } catch (FfpermException e) {
      throw new ConfigException(e.reason().replace("the secret file", "the setting secret"));
    }
    String found = Secrets.fingerprint(secret);
    if (!found.equalsIgnoreCase((String) parsed.get("fingerprint"))) {
      secret.close();
      throw new ConfigException(
          "the secret's fingerprint is " + found + ", which does not match the setting");
    }
    return secret;
  }

  private NativeCipher cipher(
      Handle secret, String name, String spec, String tweak, List<String> missing) {
    NativeCipher.Options options = new NativeCipher.Options();
    options.missing = missing;
    options.cells = true;
    options.normalizeToNfc = true;
    try {
      options.tweak = tweak == null ? null : Utf8.encode(tweak);
      NativeCipher cipher = new NativeCipher(secret, spec, options);
      ciphers.add(cipher);
      return cipher;
    } catch (FfpermException e) {
      throw new ConfigException("the format of " + describe(name) + ": " + e.getMessage());
    }
  }

  /** A rule within a kept field is refused, since a misspelt one would leave plaintext. */
  private void add(String path, Rule rule) {
    if (rule.action != Action.CONVERT && (rowPaths.contains(path) || path.endsWith("[]"))) {
      throw new ConfigException("each entry of keep and drop must name a field, with no final []");
    }
    if (byPath.put(path, rule) != null) {
      throw new ConfigException(describe(path) + " has two rules, or one and more inside it");
    }
    for (int end = 0; end < path.length(); end++) {
      if (end == 0 || path.charAt(end) == '.' || path.startsWith("[]", end)) {
        String parent = path.substring(0, end);
        if (byPath.computeIfAbsent(parent, absent -> DESCEND) != DESCEND) {
          throw new ConfigException(describe(parent) + " has a rule, and more inside it");
        }
      }
    }
  }

  /** Decryption must be able to find each tweak, or to decrypt it first. */
  private void checkTweakPath(String start) {
    Set<String> seen = new HashSet<>();
    for (Rule rule = converting(start); rule != null && rule.tweakPath != null; ) {
      String path = rule.tweakPath;
      Rule its = byPath.get(path);
      if (its == null || its == DROP || its == DESCEND || path.contains("[]")) {
        throw new ConfigException(
            describe(path) + " is a tweak_field, so it must be kept or converted, outside arrays");
      }
      if (!seen.add(path)) {
        throw new ConfigException(describe(path) + " is in a cycle of tweak_field settings");
      }
      rule = converting(path);
    }
  }
}

package org.ffperm.connect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.ConnectSchema;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.ffperm.FfpermException;
import org.ffperm.connect.Rules.Action;
import org.ffperm.connect.Rules.Rule;
import org.ffperm.internal.Type;

/** Copies a key or value and its schema, and applies the rules on the way. For one thread. */
final class Rewriter {
  private static final int MAX_SCHEMAS = 256;

  private final Rules rules;
  private final boolean decrypt;
  private final Map<Schema, Schema> schemas = new HashMap<>();

  Rewriter(Rules rules, boolean decrypt) {
    this.rules = rules;
    this.decrypt = decrypt;
  }

  SchemaAndValue rewrite(SchemaAndValue root) {
    if (root.value() == null) { // a tombstone, or a record with no key
      return root;
    }
    if (schemas.size() == MAX_SCHEMAS) {
      schemas.clear();
    }
    Schema schema = root.schema();
    Schema result = schema == null ? null : schemas.computeIfAbsent(schema, s -> schema("", s));
    return new SchemaAndValue(result, value(root, "", schema, result, root.value()));
  }

  /** Leaves out the defaults of converted fields, which would be written in clear for nulls. */
  private Schema schema(String path, Schema schema) {
    Rule rule = rules.of(path);
    if (rule.action == Action.KEEP) {
      return schema;
    }
    List<Field> fields = schema.type() == Schema.Type.STRUCT ? schema.fields() : null;
    Schema keys = null;
    Schema items = null;
    if (rule.action == Action.CONVERT) {
      checkType(path, rule, schema);
    } else if (fields != null) {
      fields = new ArrayList<>();
      for (Field field : schema.fields()) {
        String its = Rules.join(path, field.name());
        if (rules.of(its).action != Action.DROP) {
          fields.add(new Field(field.name(), fields.size(), schema(its, field.schema())));
        }
      }
    } else if (schema.type() == Schema.Type.ARRAY) {
      items = schema(path + "[]", schema.valueSchema());
    } else if (schema.type() == Schema.Type.MAP) {
      keys = schema(entryPath(path, "key"), schema.keySchema());
      items = schema(entryPath(path, "value"), schema.valueSchema());
    } else {
      throw new RulesMismatchError(notNested(path));
    }
    return new ConnectSchema(
        schema.type(),
        schema.isOptional(),
        null,
        schema.name(),
        schema.version(),
        schema.doc(),
        schema.parameters(),
        fields,
        keys,
        items);
  }

  private void checkType(String path, Rule rule, Schema schema) {
    try {
      Type type = ConnectTypes.of(schema);
      rule.cipher.checkTypes(decrypt, type, type);
    } catch (FfpermException e) {
      throw new RulesMismatchError(Rules.describe(path) + ": " + e.reason());
    }
  }

  /** As in a plan, a map with a schema is a list of key and value. */
  private String entryPath(String path, String part) {
    String its = path + "[]." + part;
    if (rules.of(its).action == Action.DROP) {
      throw new RulesMismatchError(Rules.describe(path) + " is a map: drop all of it, or nothing");
    }
    return its;
  }

  /** Both schemas are null, or else the result's is what {@link #schema} made of the other. */
  private Object value(SchemaAndValue root, String path, Schema from, Schema to, Object value) {
    Rule rule = rules.of(path);
    if (value == null || rule.action == Action.KEEP) {
      return value;
    } else if (rule.action == Action.CONVERT) {
      return convert(decrypt, path, rule, to, value, tweak(root, rule));
    } else if (value instanceof List) {
      List<Object> items = new ArrayList<>();
      Schema fromItems = from == null ? null : from.valueSchema();
      Schema toItems = to == null ? null : to.valueSchema();
      for (Object item : (List<?>) value) {
        items.add(value(root, path + "[]", fromItems, toItems, item));
      }
      return items;
    } else if (value instanceof Map) {
      return map(root, path, from, to, (Map<?, ?>) value);
    } else if (value instanceof Struct && to != null) {
      Struct struct = new Struct(to);
      for (Field field : to.fields()) {
        SchemaAndValue old = field((Struct) value, field.name());
        String its = Rules.join(path, field.name());
        struct.put(field, value(root, its, old.schema(), field.schema(), old.value()));
      }
      return struct;
    }
    throw new DataException(notNested(path));
  }

  private Object map(SchemaAndValue root, String path, Schema from, Schema to, Map<?, ?> map) {
    Map<Object, Object> result = new LinkedHashMap<>();
    map.forEach(
        (key, item) -> {
          if (from != null) {
            result.put(
                value(root, path + "[].key", from.keySchema(), to.keySchema(), key),
                value(root, path + "[].value", from.valueSchema(), to.valueSchema(), item));
            return;
          }
          String its = Rules.join(path, String.valueOf(key));
          if (rules.of(its).action != Action.DROP) {
            result.put(key, value(root, its, null, null, item));
          }
        });
    return result;
  }

  /** The tweak of a rule, or null if the rule has no tweak_field. */
  private SchemaAndValue tweak(SchemaAndValue root, Rule rule) {
    if (rule.tweakPath == null) {
      return null;
    }
    String path = rule.tweakPath;
    SchemaAndValue field = find(root, "", path);
    Rule its = rules.converting(path);
    if (field.value() == null) { // the library refuses an empty tweak, unless the value is empty
      return new SchemaAndValue(null, "");
    } else if (its == null) {
      return field;
    }
    // Both directions use what decryption gives, which may be the NFC form of the plaintext.
    SchemaAndValue itsTweak = tweak(root, its);
    Schema schema = field.schema();
    Object token =
        decrypt ? field.value() : convert(false, path, its, schema, field.value(), itsTweak);
    return new SchemaAndValue(schema, convert(true, path, its, schema, token, itsTweak));
  }

  private static Object convert(
      boolean decrypt, String path, Rule rule, Schema schema, Object value, SchemaAndValue tweak) {
    try {
      Type type = ConnectTypes.of(schema, value);
      if (tweak == null) {
        return rule.cipher.convert(decrypt, type, value, 1, null, null, type);
      }
      Type tweakType = ConnectTypes.of(tweak.schema(), tweak.value());
      return rule.cipher.convert(decrypt, type, value, 1, tweakType, tweak.value(), type);
    } catch (FfpermException e) {
      throw new DataException(Rules.describe(path) + ": " + e.getMessage(), e);
    }
  }

  /** The field at the wanted path, below the node at `path`. Its value is null if there is none. */
  private static SchemaAndValue find(SchemaAndValue node, String path, String wanted) {
    if (path.equals(wanted)) {
      return node;
    }
    // A name may have dots of its own, so each dot is tried as the end of the next name.
    int start = path.isEmpty() ? 0 : path.length() + 1;
    for (int end = start + 1; end <= wanted.length(); end++) {
      if (end == wanted.length() || wanted.charAt(end) == '.') {
        SchemaAndValue child = child(node.value(), wanted.substring(start, end));
        if (child.value() != null) {
          return find(child, wanted.substring(0, end), wanted);
        }
      }
    }
    return SchemaAndValue.NULL;
  }

  private static SchemaAndValue child(Object parent, String name) {
    if (parent instanceof Struct && ((Struct) parent).schema().field(name) != null) {
      return field((Struct) parent, name);
    }
    return new SchemaAndValue(null, parent instanceof Map ? ((Map<?, ?>) parent).get(name) : null);
  }

  /** A null stays null, unless the field is required and so takes its default. */
  private static SchemaAndValue field(Struct struct, String name) {
    Schema schema = struct.schema().field(name).schema();
    return new SchemaAndValue(
        schema, schema.isOptional() ? struct.getWithoutDefault(name) : struct.get(name));
  }

  private static String notNested(String path) {
    return Rules.describe(path) + " is not a struct, map or array, but fields inside it have rules";
  }
}

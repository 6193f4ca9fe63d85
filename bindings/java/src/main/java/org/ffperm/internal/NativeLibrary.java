package org.ffperm.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;

/** Loads the native library: the file that a property names, or else the one in the jar. */
final class NativeLibrary {
  private static final String FILE_NAME = "libffperm_jni.so";

  private NativeLibrary() {}

  static void load() {
    try {
      String named = System.getProperty("ffperm.library");
      if (named == null) {
        loadCopy(bundled());
      } else {
        loadNamed(Path.of(named).toAbsolutePath());
      }
    } catch (IOException e) {
      throw linkError("ffperm cannot unpack its native library", e);
    }
    // The entry points are private to a release, so another's library could crash the JVM.
    if (!Version.OF_JAR.equals(Native.version())) {
      throw new UnsatisfiedLinkError(
          "ffperm " + Version.OF_JAR + " cannot use the native library of " + Native.version());
    }
  }

  /**
   * Null if there is no such resource. getResourceAsStream would share the open jar with other
   * class loaders, any of which may close it.
   */
  static InputStream openResource(String name) throws IOException {
    URL resource = NativeLibrary.class.getResource(name);
    if (resource == null) {
      return null;
    }
    URLConnection connection = resource.openConnection();
    connection.setUseCaches(false);
    return connection.getInputStream();
  }

  private static InputStream bundled() throws IOException {
    String system = System.getProperty("os.name");
    String cpu = System.getProperty("os.arch").replace("amd64", "x86_64");
    InputStream library =
        system.equals("Linux") ? openResource("linux-" + cpu + "/" + FILE_NAME) : null;
    if (library == null) {
      throw new UnsatisfiedLinkError(
          String.format(
              "this ffperm jar has no native library for %s on %s: build one, and name it in the"
                  + " property ffperm.library",
              system, cpu));
    }
    return library;
  }

  private static void loadNamed(Path file) throws IOException {
    try {
      System.load(file.toString());
    } catch (UnsatisfiedLinkError e) {
      if (!String.valueOf(e.getMessage()).contains("another classloader")) {
        throw e;
      }
      loadCopy(Files.newInputStream(file));
    }
  }

  /**
   * The JVM lets only one class loader load a file, so each gets a copy. The copy lies in a new
   * folder that only this user can enter, and is deleted as soon as it is mapped.
   */
  private static void loadCopy(InputStream library) throws IOException {
    try (library) {
      String parent = System.getProperty("ffperm.tmpdir", System.getProperty("java.io.tmpdir"));
      Path folder = Files.createTempDirectory(Path.of(parent), "ffperm").toAbsolutePath();
      Path copy = folder.resolve(FILE_NAME);
      try {
        Files.copy(library, copy);
        System.load(copy.toString());
      } catch (UnsatisfiedLinkError e) {
        throw linkError("ffperm cannot load its native library, which needs glibc 2.28", e);
      } finally {
        Files.deleteIfExists(copy);
        Files.delete(folder);
      }
    }
  }

  private static UnsatisfiedLinkError linkError(String problem, Throwable cause) {
    UnsatisfiedLinkError error =
        new UnsatisfiedLinkError(
            problem
                + ": "
                + cause
                + ". The property ffperm.tmpdir can name a folder that is writable and not mounted"
                + " noexec");
    error.initCause(cause);
    return error;
  }
}

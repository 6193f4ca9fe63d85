import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Loaders JAR: prints a token from each of four class loaders, which load the jar at once. Their
 * threads end only after the loaders have been collected, as in a server that redeploys.
 */
final class Loaders {
  public static void main(String[] arguments) throws Exception {
    URL[] jar = {Path.of(arguments[0]).toUri().toURL()};
    List<WeakReference<ClassLoader>> loaders = new CopyOnWriteArrayList<>();
    Callable<Object> load =
        () -> {
          try (URLClassLoader loader = new URLClassLoader(jar, null)) {
            loaders.add(new WeakReference<>(loader));
            Class<?> type = loader.loadClass("org.ffperm.FF1");
            Object builder = type.getMethod("builder", byte[].class).invoke(null, new byte[16]);
            Object ff1 = builder.getClass().getMethod("build").invoke(builder);
            return type.getMethod("encrypt", String.class).invoke(ff1, "0123456789");
          }
        };
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try {
      for (Future<Object> token : pool.invokeAll(Collections.nCopies(4, load))) {
        System.out.println(token.get());
      }
      for (int tries = 0; loaders.stream().anyMatch(loader -> loader.get() != null); tries++) {
        if (tries == 300) {
          throw new AssertionError("a class loader is never collected");
        }
        System.gc();
        Thread.sleep(100);
      }
      Thread.sleep(500); // for the JVM to unload the libraries
    } finally {
      pool.shutdown();
    }
  }
}

package org.fracepi.jupyter;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Map;
import jdk.jshell.JShell;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.fracepi.support.Resources;

/** Puts JJava's kernel together as its builder does, but around a JShell of our own. */
final class KernelAssembly {
  private static final String JJAVA = "org.dflib.jjava.";
  private static final String NAME = "fracepi";

  private final Object builder = Reflection.call(JJAVA + "kernel.JavaKernel", "builder");

  private KernelAssembly() {}

  static BaseKernel build() {
    KernelAssembly assembly = new KernelAssembly();
    assembly.addMagics();
    return assembly.kernel();
  }

  private void addMagics() {
    Object time = Reflection.create(JJAVA + "kernel.magics.TimeMagic");
    Object resolver = Reflection.create(JJAVA + "maven.MavenDependencyResolver");
    Reflection.call(builder, "cellMagic", "time", time);
    Map.of(
            "time", time,
            "load", Reflection.create(JJAVA + "kernel.magics.LoadMagic"),
            "classpath", Reflection.create(JJAVA + "kernel.magics.ClasspathMagic"),
            "maven", Reflection.create(JJAVA + "maven.magics.MavenMagic", resolver))
        .forEach((name, magic) -> Reflection.call(builder, "lineMagic", name, magic));
  }

  private BaseKernel kernel() {
    Object evaluator = part("CodeEvaluator", NAME);
    // JShell compiles each cell into this package.
    ((ClassLoader) Reflection.call(evaluator, "getClassLoader"))
        .setPackageAssertionStatus("REPL", true);
    var control =
        (ExecutionControl) Reflection.read(evaluator.getClass(), "execControl", evaluator);
    return (BaseKernel)
        Reflection.create(
            JJAVA + "kernel.JavaKernel",
            NAME,
            version(),
            part("LanguageInfo"),
            part("HelpLinks"),
            part("HistoryManager"),
            part("JupyterIO", part("JupyterIOEncoding")),
            part("CommManager"),
            part("Renderer"),
            part("MagicsResolver", part("MagicTranspiler")),
            part("MagicsRegistry"),
            part("ExtensionsEnabled"),
            part("ErrorStyler"),
            JShell.builder().executionEngine(new WithCheckpoints(control), Map.of()).build(),
            evaluator);
  }

  private Object part(String name, Object... arguments) {
    return Reflection.invoke(builder.getClass(), "build" + name, builder, arguments);
  }

  private static String version() {
    return Resources.text("/META-INF/maven/org.fracepi/fracepi/pom.properties")
        .replaceFirst("(?s).*version=(\\S+).*", "$1");
  }

  /** JJava's way of running code, with {@link Checkpoints} in each class that it is given. */
  private record WithCheckpoints(ExecutionControl control) implements ExecutionControlProvider {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public ExecutionControl generate(ExecutionEnv environment, Map<String, String> parameters) {
      InvocationHandler forward =
          (proxy, method, arguments) -> {
            try {
              return arguments != null && arguments[0] instanceof ClassBytecodes[] classes
                  ? method.invoke(control, (Object) checked(classes))
                  : method.invoke(control, arguments);
            } catch (InvocationTargetException failure) {
              throw failure.getTargetException();
            }
          };
      return (ExecutionControl)
          Proxy.newProxyInstance(
              getClass().getClassLoader(), new Class<?>[] {ExecutionControl.class}, forward);
    }

    private static ClassBytecodes[] checked(ClassBytecodes[] classes) {
      return Arrays.stream(classes)
          .map(each -> new ClassBytecodes(each.name(), Checkpoints.addTo(each.bytecodes())))
          .toArray(ClassBytecodes[]::new);
    }
  }
}

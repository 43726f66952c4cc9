package org.fracepi.jupyter;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.fracepi.support.Interrupts;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Lets a user's own code be stopped, which Java no longer does from outside a thread. Each class
 * that a cell compiles calls {@link #pass} on entering a method and on each turn of a loop.
 *
 * @hidden
 */
public final class Checkpoints {
  private static final Set<Thread> DOOMED = ConcurrentHashMap.newKeySet();
  private static volatile boolean everyThread;

  /** The one field that running code reads. */
  private static volatile boolean armed;

  private Checkpoints() {}

  /**
   * Returns at once, unless this thread is to stop. Called only by the code of cells.
   *
   * @throws java.util.concurrent.CancellationException if it is
   * @hidden
   */
  public static void pass() {
    if (armed) {
      Thread thread = Thread.currentThread();
      if (DOOMED.contains(thread) || (everyThread && !thread.getName().equals(LatestOnly.THREAD))) {
        throw Interrupts.stopped();
      }
    }
  }

  /** Stops one thread at its next checkpoint, however late that comes. */
  static synchronized void doom(Thread thread) {
    DOOMED.add(thread);
    armed = true;
  }

  static synchronized void release(Thread thread) {
    DOOMED.remove(thread);
    armed = everyThread || !DOOMED.isEmpty();
  }

  /** Also reaches the threads that a cell started, and a parallel stream's; but no slider's. */
  static synchronized void stopEveryThread(boolean stop) {
    everyThread = stop;
    armed = everyThread || !DOOMED.isEmpty();
  }

  /** The class with checkpoints. They take and leave nothing on the stack, so frames stay valid. */
  static byte[] addTo(byte[] compiled) {
    byte[] known = compiled.clone();
    // ASM refuses the version of a JDK that is newer than itself, though it can copy the class.
    known[7] = (byte) Opcodes.V17;
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(known)
        .accept(
            new ClassVisitor(Opcodes.ASM9, writer) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String type, String signature, String[] thrown) {
                return new Inserter(
                    Overflows.watching(super.visitMethod(access, name, type, signature, thrown)),
                    name.equals("<clinit>"));
              }
            },
            0);
    try {
      byte[] checked = writer.toByteArray();
      checked[7] = compiled[7];
      return checked;
    } catch (org.objectweb.asm.MethodTooLargeException atTheLimit) {
      return compiled;
    }
  }

  private static final class Inserter extends MethodVisitor {
    private final Set<Label> behind = new HashSet<>();
    private final boolean initialisesClass;

    Inserter(MethodVisitor next, boolean initialisesClass) {
      super(Opcodes.ASM9, next);
      this.initialisesClass = initialisesClass;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      // A class whose initialiser has thrown can never be used again.
      if (!initialisesClass) {
        insert();
      }
    }

    @Override
    public void visitLabel(Label label) {
      behind.add(label);
      super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (behind.contains(target)) {
        insert();
      }
      super.visitJumpInsn(opcode, target);
    }

    private void insert() {
      visitMethodInsn(
          Opcodes.INVOKESTATIC,
          Checkpoints.class.getName().replace('.', '/'),
          "pass",
          "()V",
          false);
    }
  }
}

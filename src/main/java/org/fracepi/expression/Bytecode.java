package org.fracepi.expression;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Interrupts;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Turns a tape into hidden classes. No text of the user's goes into them. */
final class Bytecode {
  /** Straight-line code that computes results from the time, a state and a direction. */
  interface Routine {
    void run(
        double t,
        double[] state,
        double[] direction,
        double[] fixed,
        double[] scratch,
        double[] results);
  }

  /** The JIT compiler leaves methods above 8000 bytes alone, so long tapes are cut in parts. */
  private static final int PART = 350;

  private static final String PACKAGE = "org/fracepi/expression/";
  private static final int TIME = 1;
  private static final int STATE = 3;
  private static final int DIRECTION = 4;
  private static final int FIXED = 5;
  private static final int SCRATCH = 6;
  private static final int RESULTS = 7;

  private final Tape tape;
  private final int[] operations;
  private final List<Integer> results;

  /** Whether one method does it all, with its working in local variables. */
  private final boolean whole;

  private Bytecode(Tape tape, List<Integer> results) {
    this.tape = tape;
    this.results = results;
    operations = tape.operationsFor(results);
    whole = operations.length + results.size() <= PART;
  }

  static Routine compile(Tape tape, List<Integer> results) {
    Bytecode code = new Bytecode(tape, results);
    int operationCount = code.operations.length;
    int total = operationCount + results.size();
    if (code.whole) {
      return code.part(0, total);
    }
    List<Routine> parts = new ArrayList<>();
    for (int from = 0; from < total; from += PART) {
      Interrupts.check();
      parts.add(code.part(from, Math.min(total, from + PART)));
    }
    return (t, state, direction, fixed, unused, out) -> {
      double[] scratch = new double[operationCount];
      for (Routine part : parts) {
        part.run(t, state, direction, fixed, scratch, out);
      }
    };
  }

  private Routine part(int from, int to) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        PACKAGE + "Generated",
        null,
        "java/lang/Object",
        new String[] {PACKAGE + "Bytecode$Routine"});
    MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    finish(constructor);
    MethodVisitor run = type.visitMethod(Opcodes.ACC_PUBLIC, "run", "(D[D[D[D[D[D)V", null, null);
    for (int i = from; i < to; i++) {
      if (i >= operations.length) {
        element(run, RESULTS, i - operations.length);
        load(run, results.get(i - operations.length));
        run.visitInsn(Opcodes.DASTORE);
      } else if (whole) {
        operate(run, tape.cell(operations[i]));
        run.visitVarInsn(Opcodes.DSTORE, local(i));
      } else {
        element(run, SCRATCH, i);
        operate(run, tape.cell(operations[i]));
        run.visitInsn(Opcodes.DASTORE);
      }
    }
    finish(run);
    try {
      Class<?> loaded =
          MethodHandles.lookup().defineHiddenClass(type.toByteArray(), true).lookupClass();
      return (Routine) loaded.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot load the compiled model", e);
    }
  }

  private void operate(MethodVisitor code, Tape.Cell cell) {
    load(code, cell.a());
    String name = cell.operator().functionName();
    switch (cell.operator()) {
      case ADD -> arithmetic(code, cell, Opcodes.DADD);
      case SUBTRACT -> arithmetic(code, cell, Opcodes.DSUB);
      case MULTIPLY -> arithmetic(code, cell, Opcodes.DMUL);
      case DIVIDE -> arithmetic(code, cell, Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      case POWER -> binary(code, cell, "java/lang/Math", "pow");
      case MIN, MAX -> binary(code, cell, "java/lang/Math", name);
      case SCALE -> binary(code, cell, PACKAGE + "Operator", name);
      case STEP ->
          code.visitMethodInsn(Opcodes.INVOKESTATIC, PACKAGE + "Operator", name, "(D)D", false);
      default -> code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", name, "(D)D", false);
    }
  }

  private void arithmetic(MethodVisitor code, Tape.Cell cell, int opcode) {
    load(code, cell.b());
    code.visitInsn(opcode);
  }

  private void binary(MethodVisitor code, Tape.Cell cell, String owner, String name) {
    load(code, cell.b());
    code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, "(DD)D", false);
  }

  private void load(MethodVisitor code, int number) {
    Tape.Cell cell = tape.cell(number);
    if (!tape.varies(number)) {
      loadElement(code, FIXED, number);
    } else if (cell.source() == Tape.Source.TIME) {
      code.visitVarInsn(Opcodes.DLOAD, TIME);
    } else if (cell.source() != Tape.Source.OPERATION) {
      loadElement(code, cell.source() == Tape.Source.STATE ? STATE : DIRECTION, cell.a());
    } else if (whole) {
      code.visitVarInsn(Opcodes.DLOAD, local(Arrays.binarySearch(operations, number)));
    } else {
      loadElement(code, SCRATCH, Arrays.binarySearch(operations, number));
    }
  }

  private static int local(int operation) {
    return RESULTS + 1 + 2 * operation;
  }

  private static void loadElement(MethodVisitor code, int array, int index) {
    element(code, array, index);
    code.visitInsn(Opcodes.DALOAD);
  }

  private static void element(MethodVisitor code, int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitLdcInsn(index);
  }

  private static void finish(MethodVisitor code) {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }
}

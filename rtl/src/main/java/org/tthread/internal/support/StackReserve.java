package org.tthread.internal.support;

/** Has a stack overflow strike before a lock is taken, rather than while it is held. */
public final class StackReserve {
  /*
   * Each call makes sure of the stack for its own frame. Compiled code makes sure, on entry, of
   * what its inlined methods would take if they fell back on the interpreter, provided that is over
   * a page. So a method with 4 KB of variables, and a way out of compiled code, reserves that much
   * in every mode, at the price of a store or two. That is how HotSpot works, not a promise of
   * Java's.
   */

  /** Of {@link #descend}: at least 128 KB when compiled, and under 400 KB when interpreted. */
  public static final int AMPLE_FRAMES = 1600;

  /** However small the stack, this many frames are asked for: at least 24 KB. */
  private static final int LEAST_FRAMES = 300;

  /** Never set, which the compiler cannot know. */
  @SuppressWarnings("FieldCanBeFinal")
  private static boolean never;

  private StackReserve() {}

  /**
   * Throws {@link StackOverflowError} unless there is stack enough to use a lock and let go of it.
   */
  @SuppressWarnings({"unused", "MultiVariableDeclaration"})
  public static void reserve() {
    long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, b0, b1, b2, b3, b4, b5, b6, b7, b8, b9;
    long c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, d0, d1, d2, d3, d4, d5, d6, d7, d8, d9;
    long e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, f0, f1, f2, f3, f4, f5, f6, f7, f8, f9;
    long g0, g1, g2, g3, g4, g5, g6, g7, g8, g9, h0, h1, h2, h3, h4, h5, h6, h7, h8, h9;
    long i0, i1, i2, i3, i4, i5, i6, i7, i8, i9, j0, j1, j2, j3, j4, j5, j6, j7, j8, j9;
    long k0, k1, k2, k3, k4, k5, k6, k7, k8, k9, l0, l1, l2, l3, l4, l5, l6, l7, l8, l9;
    long m0, m1, m2, m3, m4, m5, m6, m7, m8, m9, n0, n1, n2, n3, n4, n5, n6, n7, n8, n9;
    long o0, o1, o2, o3, o4, o5, o6, o7, o8, o9, p0, p1, p2, p3, p4, p5, p6, p7, p8, p9;
    long q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, r0, r1, r2, r3, r4, r5, r6, r7, r8, r9;
    long s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, t0, t1, t2, t3, t4, t5, t6, t7, t8, t9;
    long u0, u1, u2, u3, u4, u5, u6, u7, u8, u9, v0, v1, v2, v3, v4, v5, v6, v7, v8, v9;
    long w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9;
    long y0, y1, y2, y3, y4, y5, y6, y7, y8, y9, z0, z1, z2, z3, z4, z5, z6, z7, z8, z9;

    if (never) {
      Parker.nap();
    }
  }

  /**
   * Returns the room, in frames, to keep for a handler of ordinary depth on this thread's stack. On
   * a small one that is about a third of what is left here.
   */
  public static int ampleFrames() {
    int frames = AMPLE_FRAMES;
    while (frames > LEAST_FRAMES && !hasRoom(3 * frames)) {
      frames = Math.max(LEAST_FRAMES, frames * 2 / 3);
    }
    return frames;
  }

  /** Whether there is room for so many frames. It finds out by trying, which is slow. */
  public static boolean hasRoom(int frames) {
    try {
      return descend(frames, 0, 0, 0, 0, 0, 0, 0, 0) == 0;
    } catch (StackOverflowError e) {
      return false;
    }
  }

  /**
   * The ballast outlives the call, so a compiled frame must keep it. An empty frame would take six
   * times as much in the interpreter, which a healthy stack may not have.
   */
  private static long descend(
      int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
    if (frames == 0) {
      return 0;
    }
    long below = descend(frames - 1, b, c, d, e, f, g, h, a);
    return (((below * a + b) * c + d) * e + f) * g + h;
  }
}

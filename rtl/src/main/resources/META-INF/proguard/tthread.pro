# What TThread needs kept when a program is shrunk or obfuscated.

# Fields that a VarHandle finds by name.
-keepclassmembers class org.tthread.internal.**,org.tthread.kernel.MutexLock { volatile <fields>; }
-keepclassmembers class org.tthread.internal.calls.CallList { long end; }

# ProGuard cannot resolve a call of a VarHandle, and would not rename the types of its arguments.
-dontwarn java.lang.invoke.VarHandle,java.lang.invoke.MethodHandle
-keep class org.tthread.internal.calls.CallList,org.tthread.internal.support.SpinLock,org.tthread.kernel.MutexLock
-keep class org.tthread.internal.locks.AbstractSection,org.tthread.internal.locks.SectionExtras,org.tthread.internal.locks.LockUsage
-keep class org.tthread.internal.locks.ReadWriteCore,org.tthread.internal.locks.ReaderSlots*
-keep class org.tthread.internal.waiting.EventObject,org.tthread.internal.waiting.Handle

# ServiceLoader finds the main loop by name.
-keep interface org.tthread.classes.MainLoop
-keep class * implements org.tthread.classes.MainLoop { public <init>(); }

# These look useless to an optimizer: their purpose is the stack that they take.
-keep,allowobfuscation class org.tthread.internal.support.StackReserve { *; }

# Reports tell the library's frames from the program's by these names.
-keeppackagenames org.tthread.**
-keepnames class org.tthread.internal.analysis.StackFrames
-keepnames class org.tthread.internal.waiting.Wait
-keepnames class org.tthread.forms.internal.WatchingRepaintManager
-keepnames class org.tthread.internal.calls.SyncCall,org.tthread.windows.SentMessage
-keepclassmembernames class org.tthread.internal.watchdog.Watchdog { *** keepWatch(...); *** begin(...); }
-keepclassmembernames class org.tthread.classes.TThread { *** sleep*(...); }

# JMX creates the inspector by name, and reads the generic types of its records.
-keep class org.tthread.diagnostics.Inspector { public <init>(); }
-keep class org.tthread.diagnostics.InspectorMXBean,org.tthread.diagnostics.Snapshot,org.tthread.diagnostics.Snapshot$* { *; }
-keepattributes Signature,Record

# The flight recorder reads the fields of its events.
-keepclassmembers class org.tthread.internal.watchdog.FreezeEvent,org.tthread.internal.watchdog.LongWaitEvent { <fields>; }

# SLF4J and the flight recorder are used only where they are present.
-dontwarn org.tthread.internal.support.Log$Provider,org.tthread.internal.watchdog.*Event*

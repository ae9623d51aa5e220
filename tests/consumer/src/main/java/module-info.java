/** A user's module, which names nothing but the library. */
module org.example.consumer {
  requires org.tthread;
}

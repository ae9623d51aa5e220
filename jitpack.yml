jdk:
  - openjdk17
install:
  - mvn -B install -pl rtl,tools/check,tools/freeze,tools/junit -am

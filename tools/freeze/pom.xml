<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tthread</groupId>
    <artifactId>tthread-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tthread-freeze</artifactId>
  <name>TThread for Java: freeze tool</name>
  <description>Explains a frozen Swing window, as a Java agent or as a command.</description>

  <properties>
    <shaded>org.tthread.freeze.shaded</shaded>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tthread</groupId>
      <artifactId>tthread-rtl</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <!-- A JVM that cannot load an agent's class does not start. -->
          <execution>
            <id>agent-for-java-8</id>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <release>8</release>
              <compileSourceRoots>
                <root>${project.basedir}/src/java8/java</root>
              </compileSourceRoots>
              <compilerArgs combine.self="override">
                <arg>-Xlint:all,-options,-processing,-classfile</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <!-- The plain artifact stays, for the examples and the tests. -->
              <finalName>tthread-freeze</finalName>
              <shadedArtifactAttached>true</shadedArtifactAttached>
              <shadedClassifierName>all</shadedClassifierName>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <minimizeJar>true</minimizeJar>
              <artifactSet>
                <includes>
                  <include>org.tthread:*</include>
                  <include>com.google.guava:guava</include>
                </includes>
              </artifactSet>
              <!-- An agent is on the program's class path, so no name here may be one of the program's. -->
              <relocations>
                <relocation>
                  <pattern>org.tthread.</pattern>
                  <shadedPattern>${shaded}.tthread.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.google.common.</pattern>
                  <shadedPattern>${shaded}.guava.</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/proguard/**</exclude>
                  </excludes>
                </filter>
                <!-- By itself, minimizing follows MapMaker into a megabyte of collections that it never loads. -->
                <filter>
                  <artifact>com.google.guava:guava</artifact>
                  <includes>
                    <include>META-INF/LICENSE</include>
                    <include>com/google/common/base/**</include>
                    <include>com/google/common/primitives/Ints*</include>
                    <include>com/google/common/collect/MapMaker*</include>
                    <include>com/google/common/collect/AbstractMapEntry*</include>
                    <include>com/google/common/collect/CollectPreconditions*</include>
                  </includes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>${shaded}.tthread.freeze.Main</mainClass>
                  <manifestEntries>
                    <Premain-Class>${shaded}.tthread.freeze.Agent</Premain-Class>
                    <Implementation-Version>${project.version}</Implementation-Version>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.fieldwave</groupId>
    <artifactId>fieldwave</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ofdm-autbus</artifactId>
  <description>The AUTBUS OFDM modem</description>

  <dependencies>
    <dependency>
      <groupId>org.fieldwave</groupId>
      <artifactId>dsp-pipeline</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

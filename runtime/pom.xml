<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.fieldwave</groupId>
    <artifactId>fieldwave</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>runtime</artifactId>
  <description>The library: receiver, transmitter, node and simulator</description>

  <dependencies>
    <dependency>
      <groupId>org.fieldwave</groupId>
      <artifactId>captures</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.fieldwave</groupId>
      <artifactId>sdr-frontend</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.fieldwave</groupId>
      <artifactId>oqpsk-802154</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.fieldwave</groupId>
      <artifactId>ofdm-autbus</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.fieldwave</groupId>
      <artifactId>upper-layers</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Scenarios: unlike Jackson's reader, this one tells the line of each key. -->
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
    </dependency>
  </dependencies>
</project>

<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>meterhead</groupId>
  <artifactId>interop</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.gurux</groupId>
      <artifactId>gurux.dlms</artifactId>
      <version>4.0.47</version>
    </dependency>
  </dependencies>
</project>

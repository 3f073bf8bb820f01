<project>
  <groupId>shop</groupId><artifactId>web</artifactId><version>1</version>
  <parent><groupId>shop</groupId><artifactId>top</artifactId><version>1</version></parent>
  <dependencies>
    <dependency><groupId>${project.groupId}</groupId><artifactId>new</artifactId><version>${project.version}</version></dependency>
  </dependencies>
</project>

<project>
  <groupId>shop</groupId><artifactId>new</artifactId><version>1</version>
  <parent><groupId>shop</groupId><artifactId>top</artifactId><version>1</version></parent>
  <dependencies>
    <dependency><groupId>com.thoughtworks.xstream</groupId><artifactId>xstream</artifactId></dependency>
    <dependency><groupId>com.esotericsoftware</groupId><artifactId>kryo</artifactId><version>5.5.0</version></dependency>
  </dependencies>
</project>

<project>
  <groupId>shop</groupId><artifactId>feeds</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>com.sun.xml.bind</groupId><artifactId>jaxb-impl</artifactId><version>4.0.5</version></dependency>
  </dependencies>
</project>

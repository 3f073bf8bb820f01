<project>
  <groupId>shop</groupId><artifactId>last</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>com.alibaba</groupId><artifactId>fastjson</artifactId><version>1.2.83</version></dependency>
  </dependencies>
</project>

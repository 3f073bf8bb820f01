<project>
  <groupId>shop</groupId><artifactId>old</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>com.alibaba</groupId><artifactId>fastjson</artifactId><version>1.2.47</version></dependency>
  </dependencies>
</project>

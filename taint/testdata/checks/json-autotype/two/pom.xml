<project>
  <groupId>shop</groupId><artifactId>two</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>com.alibaba.fastjson2</groupId><artifactId>fastjson2</artifactId><version>2.0.58</version></dependency>
  </dependencies>
</project>

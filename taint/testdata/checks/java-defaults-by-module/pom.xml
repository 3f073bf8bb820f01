<project>
  <groupId>shop</groupId><artifactId>top</artifactId><version>1</version>
  <properties><xstream.version>1.4.20</xstream.version></properties>
  <modules><module>new</module><module>old</module><module>web</module></modules>
  <dependencyManagement><dependencies>
    <dependency><groupId>com.thoughtworks.xstream</groupId><artifactId>xstream</artifactId><version>${xstream.version}</version></dependency>
  </dependencies></dependencyManagement>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "mybatis-3-mapper.dtd">
<mapper namespace="shop.UserMapper">
  <sql id="order">order by ${column}</sql>
  <select id="sorted">select * from users <include refid="order"/></select>
  <select id="named">select * from users <where><if test="name != null">name = #{name}</if></where></select>
</mapper>

<mapper namespace="app.People$Rows">
  <insert id="add">
    insert into t_person (<if test="nickName != null">nick_name,</if> home)
    values (<if test="nickName != null">#{nickName},</if> '/home')
  </insert>
</mapper>

<jsp:useBean id="order" class="shop.Order"/>
<jsp:setProperty name="order" property="*"/>
<jsp:getProperty name="order" property="note"/> <%-- want xss --%>
${order.id}

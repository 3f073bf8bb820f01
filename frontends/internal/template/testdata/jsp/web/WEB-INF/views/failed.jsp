${q} <%-- want xss --%>
<core:if test="${q == 'a' || q == 'b'}">${q}</core:if>
<core:out value="${none}">${q}</core:out>
${language} <%-- want xss --%>
<shop:upper>${q}</shop:upper>

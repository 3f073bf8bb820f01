${q} <%-- want xss --%>

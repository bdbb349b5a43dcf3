apply Moments.plain_point; change (<%claim%>).
<%sign%>
